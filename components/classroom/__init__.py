"""Rooms that a class can follow and answer in. docs/architecture.md shows how a frame travels."""
