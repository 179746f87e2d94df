export { countRule } from './count-rule';
export { foundEdge, searchBoxes, setAxis } from './box-search';
export { tabulate } from './grids';
export { countWithin, listWords, narrow } from './row-sets';
export { arrange, evenMeans, markRanks, rankValues, writeCells } from './preparing';
