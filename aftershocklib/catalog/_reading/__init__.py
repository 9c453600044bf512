"""From a file to a table of cells under our column names, and from those to numbers."""
