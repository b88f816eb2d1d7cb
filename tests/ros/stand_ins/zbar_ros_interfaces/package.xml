<?xml version="1.0"?>
<package format="3">
  <name>zbar_ros_interfaces</name>
  <version>0.0.0</version>
  <description>For tests: one message of the package of this name, which is not on PyPI.</description>
  <maintainer email="none@example.invalid">The scan39 project</maintainer>
  <license>Apache-2.0</license>
  <depend>vision_msgs</depend>
  <member_of_group>rosidl_interface_packages</member_of_group>
  <export>
    <build_type>ament_cmake</build_type>
  </export>
</package>
