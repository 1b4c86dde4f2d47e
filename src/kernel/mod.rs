//! The inner loops in AVX-512, AVX2 and portable code, and the choice among them at run time.

pub(crate) mod comb;
pub(crate) mod probe;
pub(crate) mod valley;

use once_cell::sync::Lazy;

/// The least shift to the right that takes `value` to `most` or below. Neither is negative.
pub(crate) fn shift_to(value: i64, most: i64) -> u32 {
    (value as u64 / (most as u64 + 1)).checked_ilog2().map_or(0, |log| log + 1)
}

/// The loops for one kind of CPU.
pub(crate) struct Kernel {
    pub name: &'static str,
    pub valley: valley::Bound,
    /// `None` in portable code, where the sweep walks every subtree itself.
    pub prober: Option<probe::Builder>,
}

impl std::fmt::Debug for Kernel {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name)
    }
}

#[cfg(target_arch = "x86_64")]
fn vector_kernels() -> Vec<Kernel> {
    let kernel = |name, valley: Option<_>, prober: Option<_>| {
        Some(Kernel { name, valley: valley?, prober: Some(prober?) })
    };
    let avx512 = kernel("avx512", valley::avx512::bound(), probe::avx512::builder());
    let avx2 = kernel("avx2", valley::avx2::bound(), probe::avx2::builder());
    avx512.into_iter().chain(avx2).collect()
}

#[cfg(not(target_arch = "x86_64"))]
fn vector_kernels() -> Vec<Kernel> {
    Vec::new()
}

/// The kernels that this CPU can run, fastest first. The portable one is last.
pub(crate) fn available() -> &'static [Kernel] {
    static TABLE: Lazy<Vec<Kernel>> = Lazy::new(|| {
        let portable = Kernel { name: "portable", valley: valley::portable::BOUND, prober: None };
        vector_kernels().into_iter().chain([portable]).collect()
    });
    &TABLE
}

/// The kernel that `SNUGPACK_KERNEL` names, or else the fastest.
pub(crate) fn chosen() -> Result<&'static Kernel, String> {
    static NAME: Lazy<String> = Lazy::new(|| std::env::var("SNUGPACK_KERNEL").unwrap_or_default());
    available().iter().find(|kernel| NAME.is_empty() || kernel.name == *NAME).ok_or_else(|| {
        let names: Vec<_> = available().iter().map(|kernel| kernel.name).collect();
        format!("SNUGPACK_KERNEL is {:?}, but this CPU runs: {}", *NAME, names.join(", "))
    })
}
