"""What each release promised: its interface, and real files that it saved. A numbered folder is a release."""
