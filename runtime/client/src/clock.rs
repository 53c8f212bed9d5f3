//! Time and chance, from tokio or from JavaScript.

#[cfg(all(target_arch = "wasm32", target_os = "unknown"))]
pub(crate) use self::javascript::*;
#[cfg(not(all(target_arch = "wasm32", target_os = "unknown")))]
pub(crate) use self::native::*;

#[cfg(not(all(target_arch = "wasm32", target_os = "unknown")))]
mod native {
    use std::time::SystemTime;

    /// A number from 0 up to 1.
    pub(crate) use fastrand::f64 as random;
    pub(crate) use tokio::time::{Instant, sleep};

    pub(crate) fn wall_time() -> SystemTime {
        SystemTime::now()
    }
}

#[cfg(all(target_arch = "wasm32", target_os = "unknown"))]
mod javascript {
    use std::time::{Duration, SystemTime};

    pub(crate) use js_sys::Math::random;
    use send_wrapper::SendWrapper;

    #[derive(Clone, Copy)]
    pub(crate) struct Instant(SystemTime);

    impl Instant {
        pub(crate) fn now() -> Self {
            Self(wall_time())
        }

        pub(crate) fn elapsed(&self) -> Duration {
            wall_time().duration_since(self.0).unwrap_or_default()
        }
    }

    pub(crate) fn sleep(duration: Duration) -> impl Future<Output = ()> + Send {
        // `setTimeout` fires at once for anything beyond 31 bits.
        let milliseconds = duration.as_millis().min(i32::MAX as u128) as u32;
        SendWrapper::new(gloo_timers::future::TimeoutFuture::new(milliseconds))
    }

    pub(crate) fn wall_time() -> SystemTime {
        SystemTime::UNIX_EPOCH + Duration::from_millis(js_sys::Date::now() as u64)
    }
}
