#define BOOST_TEST_MODULE heapvet
#include <boost/test/unit_test.hpp>
