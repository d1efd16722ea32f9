"""Scripts that regenerate the measured tables and the pictures of the manual."""
