io_add_addon(ReadLine PROTOS ReadLine PACKAGES libedit libutf8proc)
