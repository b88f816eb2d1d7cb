cmake_minimum_required(VERSION 3.22)
project(zbar_ros_interfaces)

find_package(ament_cmake REQUIRED)
find_package(rosidl_default_generators REQUIRED)
find_package(vision_msgs REQUIRED)
rosidl_generate_interfaces(${PROJECT_NAME} msg/Symbol.msg DEPENDENCIES vision_msgs)
ament_package()
