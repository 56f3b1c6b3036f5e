#include "ballast/models/weather/generator.h"

namespace ballast::models {
namespace {

constexpr std::array<std::string_view, 6> kSiteNames{"brussels",     "bern",   "san-francisco",
                                                     "johannesburg", "madrid", "paris"};

// Brussels, Madrid and Paris: the monthly sums and means of RHEIA's typical years, from NREL data.
// The others: the yearly figures of Coppitters (2021), table 2.2, spread over the months in the
// approximate shape of each climate. Wind speeds are rough figures for open land.
constexpr std::array<MonthlyClimate, kSiteNames.size()> kSites{{
    {{50.85, 4.35},
     1,
     {31.9, 42.9, 86.8, 121.9, 152.4, 166.6, 186.1, 158.1, 109.9, 69.6, 34.5, 27.1},
     {4.6, 4.8, 6.1, 9.0, 12.1, 15.0, 18.0, 17.7, 14.9, 10.4, 6.9, 3.8},
     Monthly{5.2, 5.0, 4.7, 4.1, 3.9, 3.7, 3.6, 3.6, 3.8, 4.3, 4.6, 5.0}},
    {{46.9, 7.4},
     1,
     {34, 55, 100, 138, 163, 182, 186, 157, 109, 63, 32, 24},
     {1.5, 2.4, 6.5, 10.4, 14.5, 18.3, 20.1, 19.6, 15.4, 11.0, 5.6, 2.4},
     Monthly{2.0, 2.1, 2.3, 2.2, 2.1, 2.0, 1.9, 1.7, 1.7, 1.6, 1.8, 1.9}},
    {{37.8, -122.5},
     -8,
     {70, 88, 140, 184, 219, 231, 231, 204, 172, 135, 94, 74},
     {10.4, 11.6, 12.7, 13.6, 14.9, 16.3, 17.0, 17.5, 17.6, 16.0, 12.6, 10.1},
     Monthly{3.2, 3.9, 4.7, 5.5, 6.0, 6.2, 6.0, 5.7, 4.9, 4.1, 3.4, 3.3}},
    {{-26.2, 28.0},
     2,
     {226, 196, 197, 165, 156, 137, 151, 177, 202, 224, 231, 240},
     {20.0, 19.6, 18.5, 15.9, 13.0, 10.1, 10.2, 12.9, 16.5, 17.8, 18.4, 19.4},
     Monthly{3.8, 3.5, 3.3, 3.3, 3.3, 3.5, 3.6, 4.1, 4.5, 4.6, 4.4, 4.0}},
    {{40.42, -3.70},
     1,
     {60, 82, 134, 174, 229, 235, 243, 217, 176, 123, 76, 54},
     {8.5, 10.3, 12.0, 14.2, 18.4, 21.1, 23.5, 22.5, 21.0, 16.8, 10.5, 7.5},
     Monthly{2.6, 2.9, 3.2, 3.3, 3.0, 3.0, 3.1, 3.0, 2.6, 2.4, 2.4, 2.4}},
    {{48.86, 2.35},
     1,
     {31, 50, 88, 130, 170, 178, 193, 156, 110, 70, 35, 28},
     {4.5, 5.8, 8.3, 10.9, 13.0, 15.6, 17.7, 18.8, 15.1, 11.4, 8.1, 5.4},
     Monthly{4.6, 4.5, 4.4, 4.1, 3.8, 3.6, 3.5, 3.3, 3.5, 3.8, 4.0, 4.4}},
}};

}  // namespace

std::span<const std::string_view> site_names() { return kSiteNames; }

MonthlyClimate site_climate(std::size_t site) { return kSites.at(site); }

}  // namespace ballast::models
