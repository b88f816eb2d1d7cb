"""A ROS 2 node that reads Code 39 from a camera's images."""
