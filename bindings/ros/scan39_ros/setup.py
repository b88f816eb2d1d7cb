from setuptools import setup

setup(
    name="scan39_ros",
    version="1.2.0",
    packages=["scan39_ros"],
    data_files=[
        ("share/ament_index/resource_index/packages", ["resource/scan39_ros"]),
        ("share/scan39_ros", ["package.xml"]),
        ("share/scan39_ros/config", ["config/large_images.xml"]),
        ("share/scan39_ros/launch", ["launch/barcode_reader.launch.xml"]),
    ],
    entry_points={"console_scripts": ["barcode_reader = scan39_ros.node:main"]},
)
