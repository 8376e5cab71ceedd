"""How much a file may hold. Each limit is above real use, and is checked before the memory is spent."""

MEGABYTE = 1024 * 1024

#: In one upload through the browser.
FILES = 500
FILE_SIZE = 200 * MEGABYTE
#: XML, JSON and XLS are read whole, unlike CSV, XLSX and ODS.
DOCUMENT_SIZE = 32 * MEGABYTE
DOCUMENT_NODES = 1_000_000
UNPACKED_SIZE = 300 * MEGABYTE
LINE_SIZE = MEGABYTE
ROWS = 2_000_000
#: Rows of one table in one import, other than market data: they are checked together, in memory.
RECORDS = 250_000
COLUMNS = 256
#: In one sheet, counting the empty cells before the last filled one of a row.
CELLS = 10_000_000
SHARED_TEXTS = 1_000_000
CELL_LENGTH = 32_767
SHEETS = 100
NESTING = 40
#: The header must be among this many first rows that hold anything.
TITLE_ROWS = 50
#: Errors listed for one import; reading stops there.
PROBLEMS = 1_000
