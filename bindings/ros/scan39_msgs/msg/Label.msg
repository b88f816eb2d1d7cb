# A Code 39 label that a frame shows.

uint8 UNREAD=0     # Bars are seen, and no value yet.
uint8 PENDING=1    # Read, but not yet in enough frames.
uint8 CONFIRMED=2  # Its text is known.

# It stays while the label is in view, and the node never uses it again.
int64 id
uint8 state
# Empty until it is confirmed. It is untrusted input. A NUL, which would end a ROS string, is sent as U+2400.
string text
# Why it is unread, such as "blurred" or "too_small".
string hint

# Of the bars: top of the start character, top of the stop, bottom of the stop, bottom of the start.
# Pixels, with (0, 0) at the top left corner of the first pixel. z is 0.
geometry_msgs/Point32[4] corners
# The mean of the corners.
geometry_msgs/Point32 centre
# From start to stop, in degrees clockwise in the image: 0 for an upright label, up to 360.
float32 angle
# The width of a narrow element in pixels when the label was confirmed, or 0 where it is not known.
float32 element_size
# Pixels a second.
geometry_msgs/Point32 velocity

# True for a confirmed label, given CameraInfo and the parameter label_length.
bool has_pose
# Of the bars' centre, in the image's frame_id. x runs from start to stop, y to the top, and z out of the label.
geometry_msgs/Pose pose
