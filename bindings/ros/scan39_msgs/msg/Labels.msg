# All that one frame shows, under that frame's header.
std_msgs/Header header
# The frame's size in pixels.
uint32 width
uint32 height
Label[] labels
