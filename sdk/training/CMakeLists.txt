add_executable(scan39_draw_windows blemishes.cpp camera.cpp candidates.cpp draw_windows.cpp inking.cpp scenery.cpp
  swatch.cpp tableau.cpp)
scan39_set_warnings(scan39_draw_windows)
# Drawing takes half of a training run, which stays on the machine that it was built for.
target_compile_options(scan39_draw_windows PRIVATE -ffast-math $<$<BOOL:${SCAN39_WEIGHTS}>:-march=native>)
target_link_libraries(scan39_draw_windows PRIVATE scan39_bench_common scan39_objects)
set_target_properties(scan39_draw_windows PROPERTIES OUTPUT_NAME scan39-draw-windows)
