#!/usr/bin/env bash
# Tries config/slurm-array.sh on a real single-node Slurm, which it starts on loopback in a temporary folder and stops again.
# It needs root, and Debian's packages slurm-wlm and munge.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
for program in munged slurmctld slurmd sbatch; do
  command -v "$program" >/dev/null || { echo "$program is missing. Install slurm-wlm and munge." >&2; exit 2; }
done

work=$(mktemp -d)
chmod 755 "$work"
daemons=()
finish() {
  scancel --user "$(id -un)" 2>/dev/null || true
  for _ in $(seq 20); do [[ -z $(squeue --noheader 2>/dev/null) ]] || sleep 0.5; done
  kill "${daemons[@]}" 2>/dev/null || true
  wait
  rm -rf "$work"
}
cd "$work"
mkdir state spool
read -r control node < <(node -e '
  const servers = [0, 1].map(() => require("node:net").createServer().listen(0, "127.0.0.1"));
  setTimeout(() => (console.log(servers.map((server) => server.address().port).join(" ")), process.exit()), 100);')
host=$(hostname -s)
export SLURM_CONF=$work/slurm.conf
cat >"$SLURM_CONF" <<CONF
ClusterName=optsynth
SlurmctldHost=$host(127.0.0.1)
SlurmctldPort=$control
SlurmdPort=$node
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
AuthInfo=socket=$work/munge.socket,cred_expire=5
SlurmUser=$(id -un)
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName=$host NodeAddr=127.0.0.1 CPUs=2 RealMemory=4096
PartitionName=all Nodes=$host Default=YES State=UP
CONF
trap finish EXIT

await() {
  for _ in $(seq 600); do
    if eval "$1"; then return; fi
    sleep 0.5
  done
  echo "Gave up waiting for: $1" >&2
  tail -n 20 ./*.log ./*.out >&2
  exit 1
}

(umask 077 && head -c 1024 /dev/urandom >munge.key)
munged --foreground --force --key-file "$work/munge.key" --socket "$work/munge.socket" --pid-file "$work/munge.pid" \
  --seed-file "$work/munge.seed" >munge.log 2>&1 &
daemons+=($!)
await '[[ -S munge.socket ]]'
slurmctld -D >slurmctld.log 2>&1 &
daemons+=($!)
slurmd -D >slurmd.log 2>&1 &
daemons+=($!)
await '[[ $(sinfo --noheader --format %t 2>/dev/null) == idle ]]'

node "$root/scripts/build.js"
export OPTSYNTH=$root/bin/optsynth.js
search=("$root/examples/mice.csv" --id clip --time frame --label contact --language rules --windows 3,27 --max-conditions 5)
job=$(sbatch --parsable --array=1-4 --mem=1G --time=10 "$root/config/slurm-array.sh" run "${search[@]}")

# The first task gets the signal that comes before the time limit, and the second is preempted.
await '[[ -e run/shard-1.checkpoint && -e run/shard-2.checkpoint && $(squeue --noheader --states RUNNING | wc -l) == 2 ]]'
scontrol requeue "${job}_2"
# scancel can find the task already requeued by its signal, and would then wait to send it again.
timeout 2 scancel --batch --signal USR1 "${job}_1" || true
await '[[ -z $(squeue --noheader) ]]'
for index in 1 2; do
  grep -q '^Interrupted' "slurm-${job}_$index.out" || { echo "Task $index was not stopped:" >&2; cat "slurm-${job}_$index.out" >&2; exit 1; }
  grep '^Resuming' "slurm-${job}_$index.out"
done

"$OPTSYNTH" merge run/shard-*.json --out merged.json
"$OPTSYNTH" fit "${search[@]}" --out whole.json >/dev/null 2>&1
node -e '
  const [merged, whole] = ["./merged.json", "./whole.json"].map(require);
  require("node:assert").deepEqual([merged.status, merged.bySize], ["optimal", whole.bySize]);'
echo "The merged result is that of a single run."
