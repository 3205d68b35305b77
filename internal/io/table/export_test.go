package table

// CellsPerChunk is for the tests in package table_test.
const CellsPerChunk = cellsPerChunk
