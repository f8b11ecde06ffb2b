/* Hashes the parts of a message that name a phone. */
#include "session/tracker/phone_keys.h"

#include "session/tracker/key_index.h"

enum { KEY_DEVICE = 1, KEY_INSTANCE, KEY_CONTACT, KEY_USER };

static void add(PhoneKeys *keys, uint64_t kind, const Address *address, Slice text)
{
    if (text.length && keys->count < PHONE_KEY_LIMIT)
        keys->items[keys->count++] = key_with_text(key_with_address(kind, address), text);
}

static Slice contact_of(const Peek *peek)
{
    return peek_header(peek, SLICE("Contact"), 'm');
}

static Slice instance_of(Slice contact)
{
    return peek_parameter(contact, SLICE("+sip.instance"));
}

static Slice without_parameters(Slice uri)
{
    return slice_cut(&uri, ';');
}

static void add_contact(PhoneKeys *keys, const Address *address, const Peek *peek)
{
    Slice contact = contact_of(peek);
    add(keys, KEY_INSTANCE, address, instance_of(contact));
    add(keys, KEY_CONTACT, address, without_parameters(peek_uri(contact)));
}

uint64_t phone_device_key(const Address *address, const Peek *request)
{
    uint64_t user = key_with_text(key_with_address(KEY_DEVICE, address), peek_user(request->to));
    return key_with_text(user, instance_of(contact_of(request))) | 1;
}

PhoneKeys phone_keys_of_binding(const Address *address, const Binding *binding)
{
    PhoneKeys keys = {0};
    Peek peek;
    if (!binding_last_request(binding, &peek))
        return keys;
    add_contact(&keys, address, &peek);
    add(&keys, KEY_USER, address, peek_user(peek.to));
    if (!binding->slots[SLOT_ACCEPT])
        return keys;
    peek_message(binding->slots[SLOT_ACCEPT], &peek);
    Slice rest = peek.headers;
    for (Slice list; (list = sip_scan_value(&rest, SLICE("P-Associated-URI"), 0)).data;)
        while (list.length)
            add(&keys, KEY_USER, address, peek_user(slice_trim(slice_cut(&list, ','))));
    return keys;
}

PhoneKeys phone_keys_of_request(const Address *address, const Peek *request, bool sender)
{
    PhoneKeys keys = {0};
    Slice line = request->after_method;
    if (sender)
        add_contact(&keys, address, request);
    else
        add(&keys, KEY_CONTACT, address, without_parameters(slice_next_word(&line)));
    Slice name = sender ? SLICE("P-Preferred-Identity") : SLICE("P-Called-Party-ID");
    add(&keys, KEY_USER, address, peek_user(peek_header(request, name, 0)));
    add(&keys, KEY_USER, address, peek_user(sender ? request->from : request->to));
    return keys;
}
