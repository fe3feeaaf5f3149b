//! The units of a coordinate system, on the ground and upward.

use super::crs::{Crs, squeezed};

const VERTICAL_TYPE: u16 = 4096;
const VERTICAL_UNITS: u16 = 4099;
const LINEAR_UNITS: u16 = 3076;
const LINEAR_UNIT_SIZE: u16 = 3077;

/// The projections and systems of heights that are not in metres, from IOGP's EPSG dataset v11.022: each unit's length,
/// and their codes. GeoTIFF 1.1 gives a code alone.
#[rustfmt::skip]
const NOT_IN_METRES: [(f64, &str); 16] = [
    // US survey foot
    (1200.0 / 3937.0, "2155 2194 2204 2225-2250 2254-2255 2257-2264 2267-2268 2271-2272 2274-2279 2283-2289 2870-2895 2899-2900 \
         2902-2908 2911-2912 2915-2920 2924-2930 2964-2968 3089 3091 3102 3363 3365 3404 3417-3438 3441-3446 \
         3451-3459 3485 3487 3490 3492 3494 3496 3498 3500 3502 3504 3506 3508 3510 3512 3515 3517 3519 3521 3523 \
         3525 3527 3529 3531 3533 3535 3537 3539 3541 3543 3545 3547 3549 3551 3553 3560-3570 3582 3584 3586 3598 \
         3600 3608 3610 3612 3614 3616 3618 3620 3622 3624 3626 3628 3630 3632 3640 3642 3650 3652 3654 3658 3660 \
         3662 3664 3668 3670 3672 3674 3677 3680 3683 3686 3688 3690 3692 3696 3698 3700 3728-3739 3753-3760 \
         3991-3992 4217 4399-4413 4418-4433 4438-4439 4455-4457 5623-5625 5646 5654-5655 5702 6200-6202 6358-6360 \
         6411 6413 6416 6418 6420 6422 6424 6426 6428 6430 6432 6434 6436 6438 6441 6443 6445 6447 6449 6451 6453 \
         6455 6457 6459 6461 6463 6465 6467 6469 6471 6473 6475 6477 6479 6484 6486 6488 6490 6492 6501 6503 6505 \
         6507 6510 6517 6519 6521 6523 6525 6527 6529 6531 6533 6535 6537 6539 6541 6543 6549 6551 6553 6555 6563 \
         6565 6568 6572 6574 6576 6578 6582 6584 6586 6588 6590 6593 6595 6597 6599 6601 6603 6605 6607 6609 6612 \
         6614 6616 6618 6625-6627 6633 6880 6923 6925 6966 6997 7057-7070 7128 7132 7258 7260 7262 7264 7266 7268 \
         7270 7272 7274 7276 7278 7280 7282 7284 7286 7288 7290 7292 7294 7296 7298 7300 7302 7304 7306 7308 7310 \
         7312 7314 7316 7318 7320 7322 7324 7326 7328 7330 7332 7334 7336 7338 7340 7342 7344 7346 7348 7350 7352 \
         7354 7356 7358 7360 7362 7364 7366 7368 7370 7587-7645 8035-8036 8052-8053 8091 8093 8096 8098 8100 8102 \
         8104 8106 8108 8110 8112 8114 8116 8118 8120 8122 8124 8126 8128 8130 8132 8134 8136 8138 8140 8142 8144 \
         8146 8148 8150 8152 8154 8156 8158 8160 8162 8164 8166 8168 8170 8172 8177 8180 8182 8185 8189 8193 8197 \
         8200 8202 8204 8206 8208 8210 8213 8216 8220 8224 8226 8380 8382 8384 8387 8518-8529 8531 8533-8536 \
         8538-8540 9748-9749 10481 10516 10622 23301-23333 26729-26760 26766-26787 26791-26799 26801-26803 \
         26811-26813 26847-26870 32001-32003 32005-32031 32033-32058 32064-32067 32074-32077 32099 32164-32167 \
         32664-32667"),
    // foot
    (0.3048, "2222-2224 2251-2253 2256 2265-2266 2269-2270 2273 2280-2282 2867-2869 2896-2898 2901 2909-2910 2913-2914 \
         2921-2923 2992 2994 3080 3359 3361 3479 3481 3483 3588 3590 3593 3605 3634 3636 3644 3646 3648 3656 3676 \
         3679 3682 5588 5614 6128-6132 6141 6391 6405 6407 6409 6494 6496 6499 6515 6545 6547 6557 6559 6561 6570 \
         6785 6787 6789 6791 6793 6795 6797 6799 6801 6803 6805 6807 6809 6811 6813 6815 6817 6819 6821 6823 6825 \
         6827 6829 6831 6833 6835 6837 6839 6841 6843 6845 6847 6849 6851 6853 6855 6857 6859 6861 6863 6868 6885 \
         6887 7119-7127 8050-8051 8065-8068 8228 8312 8314 8316 8318 8320 8322 8324 8326 8328 8330 8332 8334 8336 \
         8338 8340 8342 8344 8346 8348 8897 20050"),
    // German legal metre
    (1.0000135965, "29371 29373 29375 29377 29379 29381 29383 29385"),
    // Indian yard
    (0.9143985307444, "24370-24374 24382"),
    // Clarke's foot
    (0.3047972654, "2314 3407 5589 24100"),
    // Gold Coast foot
    (0.3047997101815, "2136 2159-2160"),
    // Clarke's link
    (0.201166195164, "2066 30200"),
    // link
    (0.201168, "3139-3140"),
    // British yard (Sears 1922)
    (0.914398414616, "27291-27292"),
    // British chain (Sears 1922 truncated)
    (20.116756, "3167"),
    // Clarke's yard
    (0.9143917962, "5472"),
    // kilometre
    (1000.0, "22300"),
    // British chain (Benoit 1895 B)
    (20.1167824943759, "24571"),
    // British chain (Sears 1922)
    (20.1167651215526, "29871"),
    // British foot (Sears 1922)
    (0.3047994715387, "29872"),
    // British foot (1936)
    (0.3048007491, "5754"),
];

impl Crs {
    /// The length of a projection's unit, which is the metre unless it says otherwise. `None` is an unknown one.
    pub fn metres_per_unit(&self) -> Option<f64> {
        let text = self.wkt();
        // The projection's unit comes last, before any system of heights.
        let projection = text.split("VERT").next().filter(|text| text.contains("PROJC"));
        match self {
            Crs::Keys(keys) if keys.get(LINEAR_UNITS).is_some() => {
                of_unit(keys.get(LINEAR_UNITS)?).or(keys.double(LINEAR_UNIT_SIZE).filter(is_length))
            }
            _ => Some(projection.and_then(last_unit).unwrap_or_else(|| self.epsg().map_or(1.0, of_system))),
        }
    }

    /// The length of the unit of heights, if it has a system of those.
    pub fn metres_per_height(&self) -> Option<f64> {
        let Crs::Keys(keys) = self else { return last_unit(self.wkt().split_once("VERT")?.1) };
        let system = keys.get(VERTICAL_TYPE).filter(|code| (1..32767).contains(code));
        keys.get(VERTICAL_UNITS).and_then(of_unit).or(system.map(|code| of_system(code.into())))
    }

    fn wkt(&self) -> String {
        squeezed(match self {
            Crs::Keys(keys) => &keys.ascii,
            Crs::Text(text) => text,
        })
    }
}

fn is_length(metres: &f64) -> bool {
    *metres > 0.0 && metres.is_normal()
}

fn last_unit(wkt: &str) -> Option<f64> {
    wkt.rsplit_once("UNIT[\"")?.1.split_once("\",")?.1.split([',', ']']).next()?.parse().ok().filter(is_length)
}

fn of_unit(code: u16) -> Option<f64> {
    let known = [(9001, 1.0), (9002, 0.3048), (9003, 1200.0 / 3937.0), (9005, 0.3047972654), (9036, 1000.0)];
    known.iter().find(|unit| unit.0 == code).map(|unit| unit.1)
}

fn of_system(code: u32) -> f64 {
    let holds = |range: &str| {
        let (first, last) = range.split_once('-').unwrap_or((range, range));
        first.parse().is_ok_and(|first: u32| first <= code) && last.parse().is_ok_and(|last: u32| code <= last)
    };
    NOT_IN_METRES.iter().find(|unit| unit.1.split(' ').any(holds)).map_or(1.0, |unit| unit.0)
}
