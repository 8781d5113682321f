//! `gsv` with lists from one repeat, in place of the block written out four times.

pub use crate::gsv::hand;
use crate::gsv::{Satellite, View, checksum};
use crate::text::letter;

#[derive(regex_kiln::FromRegex)]
#[regex(
    r"(?x-u) \$G(?<talker>[A-Z])GSV, (?<total>\d), (?<index>\d), (?<in_view>\d\d)
      (?: ,(?<ids>\d{2,3}) ,(?<elevations>\d\d)? ,(?<azimuths>\d{3})? ,(?<snrs>\d\d)? ){0,4}
      (?: ,(?<signal>[0-9A-F]) )? \* (?<sum>[0-9A-F]{2})",
    whole,
    bytes,
    optimize = size
)]
struct Sentence {
    #[regex(parse = letter)]
    talker: u8,
    total: u8,
    index: u8,
    in_view: u8,
    ids: [Option<u16>; 4],
    elevations: [Option<u8>; 4],
    azimuths: [Option<u16>; 4],
    snrs: [Option<u8>; 4],
    #[regex(radix = 16)]
    signal: Option<u8>,
    #[regex(radix = 16)]
    sum: u8,
}

pub fn kiln(line: &[u8]) -> Option<View> {
    let Sentence { talker, total, index, in_view, ids, elevations, azimuths, snrs, signal, sum } =
        Sentence::from_regex(line).ok()?;
    let mut view = View { talker, total, index, in_view, satellites: [None; 4], signal };
    for (i, place) in view.satellites.iter_mut().enumerate() {
        *place = ids[i].map(|id| Satellite { id, elevation: elevations[i], azimuth: azimuths[i], snr: snrs[i] });
    }
    (sum == checksum(line)).then_some(view)
}
