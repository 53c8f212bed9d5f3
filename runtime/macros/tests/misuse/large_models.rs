use specus::Model;

#[derive(Model)]
#[model(large)]
struct Record {
    name: String,
}

#[derive(Clone, Copy, Model)]
#[model(large)]
enum Numbered {
    First = 1,
}

fn main() {}
