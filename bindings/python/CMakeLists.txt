# Built by pip, through scikit-build-core. The core is linked in, so the wheel needs only TBB and Highway.
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS src/*.cpp)
# With nanobind's backend in a package of its own, one module serves every Python from 3.10 on.
# NOMINSIZE: the linker keeps one copy of each template that the core shares, and it must not be a slow one.
nanobind_add_module(_native BACKEND_MODULE nanobind_backend NOMINSIZE PROTECT_STACK NB_SUPPRESS_WARNINGS ${sources})
scan39_set_warnings(_native)
scan39_export_only(_native "PyInit__native")
target_link_libraries(_native PRIVATE scan39::core)
install(TARGETS _native LIBRARY DESTINATION scan39)
