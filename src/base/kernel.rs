//! Which vector instructions the inner loops use. The choice is made at run time.

use once_cell::sync::Lazy;

/// A set of CPU features that this CPU is known to have, since only [`available`] makes one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Kernel(&'static str);

impl Kernel {
    /// `avx512`, `avx2`, `simd128` or `portable`.
    pub fn name(self) -> &'static str {
        self.0
    }
}

/// The kernels that this CPU can run, fastest first. The portable one is last.
pub(crate) fn available() -> impl Iterator<Item = Kernel> {
    #[cfg(target_arch = "x86_64")]
    let (avx512, avx2, simd128) = (
        is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512vbmi2")
            && is_x86_feature_detected!("avx512bitalg")
            && is_x86_feature_detected!("avx512vpopcntdq")
            && is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("popcnt"),
        is_x86_feature_detected!("avx2") && is_x86_feature_detected!("popcnt"),
        is_x86_feature_detected!("ssse3")
            && is_x86_feature_detected!("sse4.1")
            && is_x86_feature_detected!("popcnt"),
    );
    #[cfg(not(target_arch = "x86_64"))]
    let (avx512, avx2, simd128) =
        (false, false, cfg!(all(target_arch = "aarch64", target_endian = "little")));
    let all = [("avx512", avx512), ("avx2", avx2), ("simd128", simd128), ("portable", true)];
    all.into_iter().filter_map(|(name, runs)| runs.then_some(Kernel(name)))
}

/// The kernel that `SNUGPACK_KERNEL` names, or else the fastest.
pub(crate) fn chosen() -> Result<Kernel, String> {
    static NAME: Lazy<String> = Lazy::new(|| std::env::var("SNUGPACK_KERNEL").unwrap_or_default());
    available().find(|kernel| NAME.is_empty() || kernel.0 == *NAME).ok_or_else(|| {
        let names: Vec<_> = available().map(Kernel::name).collect();
        format!("SNUGPACK_KERNEL is {:?}, but this CPU runs: {}", *NAME, names.join(", "))
    })
}

#[cfg(test)]
mod tests {
    /// Without this, the tests of the kernels could pass on Arm with none to test.
    #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
    #[test]
    fn arm_prefers_simd128() {
        let names = Vec::from_iter(super::available().map(super::Kernel::name));
        assert_eq!(names, ["simd128", "portable"]);
    }

    /// A virtual machine can hide any one feature, and no test can run on each such CPU.
    #[test]
    fn each_kernel_detects_the_features_that_it_enables() {
        let detection = include_str!("kernel.rs").split("simd128) = (").nth(1).unwrap();
        let kernels = [
            include_str!("../engines/sweep/probe/avx512.rs"),
            include_str!("../engines/sweep/probe/avx2.rs"),
            include_str!("../engines/sweep/probe/simd128/mod.rs"),
        ];
        for (source, detected) in kernels.into_iter().zip(detection.split(',')) {
            let lists = Vec::from_iter(source.split("target_feature(enable = \"").skip(1));
            assert!(!lists.is_empty());
            for feature in lists.iter().flat_map(|rest| rest.split('"').next().unwrap().split(','))
            {
                assert!(detected.contains(&format!("\"{feature}\"")), "{feature}");
            }
        }
    }
}
