"""A module for each specialist method. Its PARTS each take a Workbench; "draw" rewrites its example and picture."""
