# The one answer to a trigger.

# The trigger's.
uint64 token
# The distinct texts in order, or none. They are untrusted input. A NUL is sent as U+2400.
string[] texts
# Why there is none, such as "blurred" or "no_frames".
string hint
# What closed the cycle: "count", "time_limit", "stopped" or "trigger".
string end
# Those that were looked at.
int64 frames
