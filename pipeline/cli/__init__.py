"""The command line. It parses arguments and prints; a command imports its stage only when it runs."""
