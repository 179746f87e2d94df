/** An aggregated export. Each bout is [behaviour, start, stop], and perhaps cells that replace the usual ones. */
export function aggregated(bouts, { videos = ['vid1.mp4'], seconds = 4, variables = {} } = {}) {
  const each = (value) => videos.map(() => value).join(';');
  const rows = bouts.map(([behaviour, start, stop, cells]) => [
    ...Object.entries({
      'Observation id': cells?.id ?? 'first',
      'Observation type': cells?.type ?? 'Media file(s)',
      Source: `player #1:${cells?.video ?? videos.join(';')}`,
      'Time offset (s)': 0,
      'Media duration (s)': each(seconds),
      'FPS (frame/s)': each(30),
    }),
    ...Object.entries(variables),
    ...Object.entries({
      Subject: 'No focal subject',
      Behavior: behaviour,
      'Behavior type': start === stop ? 'POINT' : 'STATE',
      'Start (s)': start.toFixed(3),
      'Stop (s)': stop.toFixed(3),
      'Image index start': cells?.frames?.[0] ?? 'NA',
      'Image index stop': cells?.frames?.[1] ?? 'NA',
    }),
  ]);
  return [rows[0].map(([name]) => name), ...rows.map((row) => row.map(([, cell]) => cell))].join('\n');
}

/**
 * A project in which "groom" is a state and "jump" a point event. Each observation is [videos, events, offset, more], where
 * `more` replaces its fields and `more.media_info` adds to that.
 */
export function project(observations) {
  const observationOf = ([videos, events, offset = 0, more = {}]) => ({
    type: 'MEDIA',
    file: { 1: videos, 2: [] },
    'time offset': offset,
    events: events.map(([time, behaviour, ...frame]) => [time, '', behaviour, '', '', ...frame]),
    ...more,
    media_info: {
      fps: Object.fromEntries(videos.map((video) => [video, 30])),
      length: Object.fromEntries(videos.map((video) => [video, 4])),
      ...more.media_info,
    },
  });
  return JSON.stringify({
    time_format: 's',
    behaviors_conf: { 0: { code: 'groom', type: 'State event' }, 1: { code: 'jump', type: 'Point event' } },
    observations: Object.fromEntries(Object.entries(observations).map(([name, each]) => [name, observationOf(each)])),
  });
}
