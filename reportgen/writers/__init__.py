"""A document, or a result, becomes the bytes of one file format. Nothing here touches the disk's output."""
