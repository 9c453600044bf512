"""Saving an agency's catalog as a file."""
