string data
vision_msgs/Point2D[] points
