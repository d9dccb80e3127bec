"""The workbench's studies, one a file."""
