std = "lua51"
globals = { "vim" }
max_line_length = 120
