"""Speed and memory, each beside a baseline or a peer in the same run. See docs/performance.md."""
