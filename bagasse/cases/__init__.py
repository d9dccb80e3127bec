"""Read, change and write cases. The shipped cases are in the folder `shipped`."""
