"""The workbench: clicks in, one call, a report out. It loads only for `bagasse app`."""
