"""Step 3 of reading a log: from rows to a period. This step leaves out only what is impossible or labelled."""
