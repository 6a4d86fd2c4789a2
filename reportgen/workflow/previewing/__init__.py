"""The parts of the preview: what feeds a document, the notes in its margin, tried values, and the watch on files."""
