"""Show results as terminal tables, figures, HTML pages and workbooks."""
