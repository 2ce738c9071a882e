"""From bytes to models, in four steps.

1. `source` opens a file or folder as parts: grids of cells, or the members of a JSON document.
2. `sheets` tells which table each grid is, and `json_keys` each member.
3. `sheets` and `json_reader` find a table's columns.
4. `table_reader` reads their values into rows, and `documents` checks the rows together.
"""
