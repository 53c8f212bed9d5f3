struct Cities;

struct Wall;

#[specus::resource]
impl Cities {
    #[get]
    async fn parameter(&self, #[query] _wall: Wall) {}

    #[post]
    async fn body(&self, #[body] _wall: Wall) {}

    #[put]
    async fn unmarked(&self, _limit: u8) {}

    #[delete]
    async fn answer(&self) -> Wall {
        Wall
    }
}

fn main() {}
