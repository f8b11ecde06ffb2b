/* IP addresses and ports as text. */
#include "base/address.h"

#include <arpa/inet.h>
#include <stdio.h>

bool address_parse(Slice text, Address *address)
{
    if (text.length >= 2 && text.data[0] == '[' && text.data[text.length - 1] == ']')
        text = (Slice){text.data + 1, text.length - 2};
    char copy[ADDRESS_TEXT_SIZE];
    if (text.length == 0 || text.length >= sizeof(copy) || memchr(text.data, '\0', text.length))
        return false;
    memcpy(copy, text.data, text.length);
    copy[text.length] = '\0';
    Address parsed = {.version = memchr(text.data, ':', text.length) ? 6 : 4};
    if (inet_pton(parsed.version == 6 ? AF_INET6 : AF_INET, copy, parsed.bytes) != 1)
        return false;
    *address = parsed;
    return true;
}

char *address_format(const Address *address, char text[ADDRESS_TEXT_SIZE])
{
    text[0] = '\0';
    if (address->version)
        inet_ntop(address->version == 6 ? AF_INET6 : AF_INET, address->bytes, text,
                  ADDRESS_TEXT_SIZE);
    return text;
}

char *endpoint_format(const Endpoint *endpoint, char text[ENDPOINT_TEXT_SIZE])
{
    char host[ADDRESS_TEXT_SIZE];
    address_format(&endpoint->address, host);
    if (!endpoint->port || !endpoint->address.version)
        snprintf(text, ENDPOINT_TEXT_SIZE, "%s", host);
    else if (endpoint->address.version == 6)
        snprintf(text, ENDPOINT_TEXT_SIZE, "[%s]:%u", host, endpoint->port);
    else
        snprintf(text, ENDPOINT_TEXT_SIZE, "%s:%u", host, endpoint->port);
    return text;
}
