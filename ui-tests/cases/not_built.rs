
mod case_2 {
    acl2::acl2!(attach = ["f" => f], "");
}

mod case_3 {
    acl2::acl2!(signatures = {}, "");
}

fn main() {}
