"""One module per `bankput` command, each with `add_arguments(parser)` and `run(args)`."""
