"""The words that people use for the dotted names: the labels that they read, and the synonyms that they type."""
