"""One module for each way of giving a figure: its keys, its arithmetic, its record and its workbook formula."""
