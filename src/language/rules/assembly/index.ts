export { countBlocks, narrowBlocks, tallyBlocks, weighBlocks } from './blocks';
export { narrowByBlocks, narrowByGrids } from './box-search';
export { countRule } from './count-rule';
export { tabulate } from './grids';
export { arrange, evenDeviations, evenMeans, listSlots, markRanks, rankValues } from './preparing';
export { countWithin, listWords, narrow } from './row-sets';
export { screenThirds } from './triples';
