const units = @import("units");

/// Something to deliver.
pub const Parcel = struct {
    fragile: bool = false,
    id: u64,
    weight: units.Grams,
    state: enum { stored, shipped } = .stored,

    /// Whether it takes two to lift.
    pub fn isHeavy(parcel: Parcel) bool {
        return parcel.weight > 25_000;
    }
};
