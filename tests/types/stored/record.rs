//! The data that the files beside this one hold. Commit `488a3d8` wrote them, so they must never be
//! written again.

use acl2::{BigInt, BigRational};

acl2::include_acl2!("tests/types/stored/records.lsp");

/// It has nothing in the maps that the release could not write as JSON.
pub fn released() -> Record {
    let two_to = |power: u8| BigInt::from(1) << power;
    Record {
        integers: vec![0.into(), (-5).into(), two_to(64) - 1, two_to(64), -two_to(63), -two_to(70)],
        share: BigRational::new((-1).into(), 2.into()),
        wide: 1 << 99,
        limit: Some(7_u8.into()),
        naturals: [0_u8.into(), 9_u8.into()].into(),
        scores: vec![("a".into(), (-3).into())],
        by_size: [(Size::Small, 1_u8.into())].into(),
        by_number: [].into(),
        by_place: [].into(),
        amount: Amount::Number(12.into()),
    }
}

pub fn with_all_maps() -> Record {
    let place = Place { x: (-1).into(), y: 2_u8.into() };
    Record {
        by_number: [((-4).into(), "b".into()), (BigInt::from(1) << 64, "c".into())].into(),
        by_place: [(place, 3_u8.into())].into(),
        ..released()
    }
}
