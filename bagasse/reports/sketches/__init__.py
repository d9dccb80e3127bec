"""Flowsheets as boxes, pipes and notes, for a figure or a browser to draw."""
