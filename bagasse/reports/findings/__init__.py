"""What each job comes to, in sentences for someone who will read no table.

Each finding is one message, and one point in the list that opens a report. A field named `more`
holds the further sentences of the same point, and may be empty.
"""
