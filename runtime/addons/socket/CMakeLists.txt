io_add_addon(Socket PROTOS Socket Server IPAddress DNSResolver Host PACKAGES libuv)
target_link_libraries(io_addon_Socket PRIVATE resolv)
