"""Spreadsheets: files to typed cells, cells to a problem, and workbooks out."""
