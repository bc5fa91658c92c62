#pragma once

// The version of these headers. The build reads the project's version from here.
#define POTTSBP_VERSION_MAJOR 0
#define POTTSBP_VERSION_MINOR 3
#define POTTSBP_VERSION_PATCH 0
#define POTTSBP_VERSION "0.3.0"
