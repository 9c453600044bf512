"""What one cell or one header says, however it is written."""
