<launch>
  <arg name="image" default="camera/image_raw" description="The topic of the raw images"/>
  <arg name="camera_info" default="camera/camera_info" description="The camera's calibration, for poses"/>
  <arg name="image_transport" default="raw" description="raw, or compressed"/>
  <arg name="label_length" default="0.0" description="Metres from the first bar to the last; 0.0 gives no poses"/>
  <arg name="label_height" default="0.0" description="Of the bars in metres, where it is known"/>
  <arg name="annotate" default="false" description="Publish each frame with its labels drawn on it"/>

  <node pkg="scan39_ros" exec="barcode_reader" output="screen">
    <remap from="image" to="$(var image)"/>
    <remap from="camera_info" to="$(var camera_info)"/>
    <param name="image_transport" value="$(var image_transport)"/>
    <param name="label_length" value="$(var label_length)"/>
    <param name="label_height" value="$(var label_height)"/>
    <param name="annotate" value="$(var annotate)"/>
  </node>
</launch>
