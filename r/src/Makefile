# CMake does the work, so that the library gets the flags, and the results, that the command has.
all:
	MAKEFLAGS= MAKELEVEL= cmake --build build --parallel "$${CMAKE_BUILD_PARALLEL_LEVEL:-$$(nproc)}"
	cp build/pottsbp.so .
	rm -rf build

clean:
	rm -rf build pottsbp.so
