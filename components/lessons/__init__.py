"""Lessons and challenges. Each is a series of steps; docs/lessons.md gives the file format."""
