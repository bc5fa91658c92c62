#pragma once

// The version of these headers. The build reads the project's version from here.
#define POTTSBP_VERSION_MAJOR 0
#define POTTSBP_VERSION_MINOR 2
#define POTTSBP_VERSION_PATCH 0
#define POTTSBP_VERSION "0.2.0"
