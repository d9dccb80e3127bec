"""Write tables and figures as terminal text, HTML, Markdown, JSON, CSV and xlsx."""
