"""Step 1 of reading a log: from a file's sheets to tidy tables. This step may guess, and knows no quantities."""
