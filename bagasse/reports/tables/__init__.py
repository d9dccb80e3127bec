"""What each table holds. The writers lay the tables out."""
