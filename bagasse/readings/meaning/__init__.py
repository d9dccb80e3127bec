"""Step 2 of reading a log: what each column means. This step reads a column only when there is no doubt."""
