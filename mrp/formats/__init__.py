"""Files in and out: instances, plans, maps and other tools' output."""
