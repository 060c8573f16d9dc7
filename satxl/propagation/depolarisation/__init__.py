"""What rain and ice do to polarisation."""
