/* HTML from templates that escape whatever is put into them. */
#include "report/html/markup.h"

#include <assert.h>
#include <openssl/evp.h>
#include <openssl/sha.h>

#include "base/embedded.h"
#include "base/memory.h"
#include "report/escape.h"
#include "report/html/limits.h"

extern const EmbeddedFile HTML_ASSETS[];

static void add_text(Buffer *out, Slice text)
{
    Slice kept = text.length > HTML_TEXT_LENGTH ? utf8_take(text, HTML_TEXT_LENGTH) : text;
    escape_xml(out, kept);
    if (kept.length < text.length)
        buffer_printf(out, " [%zu more bytes left out]", text.length - kept.length);
}

static bool take(const char **template, const char *conversion)
{
    size_t length = strlen(conversion);
    if (strncmp(*template, conversion, length) != 0)
        return false;
    *template += length;
    return true;
}

void markup(Buffer *out, const char *template, ...)
{
    va_list arguments;
    va_start(arguments, template);
    while (*template) {
        size_t plain = strcspn(template, "%");
        if (plain) {
            buffer_add(out, (Slice){template, plain});
            template += plain;
        } else if (take(&template, "%s")) {
            add_text(out, slice_of(va_arg(arguments, const char *)));
        } else if (take(&template, "%.*s")) {
            size_t length = (size_t)va_arg(arguments, int);
            add_text(out, (Slice){va_arg(arguments, const char *), length});
        } else if (take(&template, "%u")) {
            buffer_printf(out, "%u", va_arg(arguments, unsigned));
        } else if (take(&template, "%zu")) {
            buffer_printf(out, "%zu", va_arg(arguments, size_t));
        } else if (take(&template, "%" PRIu64)) {
            buffer_add_number(out, va_arg(arguments, uint64_t));
        } else {
            assert(template[1] == '%');
            buffer_add_char(out, '%');
            template += 2;
        }
    }
    va_end(arguments);
}

void markup_whole(Buffer *out, const char *text)
{
    escape_xml(out, slice_of(text));
}

Slice markup_asset(const char *name)
{
    const EmbeddedFile *file = HTML_ASSETS;
    while (file->name && strcmp(file->name, name) != 0)
        file++;
    assert(file->name);
    return file->bytes;
}

static void allow(Buffer *out, const char *directive, Slice content)
{
    unsigned char digest[SHA256_DIGEST_LENGTH];
    unsigned char base64[2 * SHA256_DIGEST_LENGTH];
    if (!EVP_Digest(content.data, content.length, digest, NULL, EVP_sha256(), NULL))
        memory_exhausted();
    EVP_EncodeBlock(base64, digest, sizeof(digest));
    buffer_printf(out, "; %s 'sha256-%s'", directive, base64);
}

void markup_begin(Buffer *out, const char *title, Slice style, Slice script)
{
    markup(out, "<!DOCTYPE html>\n<html lang='en'>\n<head>\n<meta charset='utf-8'>\n"
                "<meta name='generator' content='sipverdict'>\n"
                "<meta http-equiv='Content-Security-Policy' content=\"default-src 'none'; "
                "base-uri 'none'; form-action 'none'; img-src data:");
    allow(out, "style-src", style);
    if (script.data)
        allow(out, "script-src", script);
    markup(out,
           "\">\n<meta name='viewport' content='width=device-width, initial-scale=1'>\n"
           "<link rel='icon' href='data:,'>\n<title>%s</title>\n<style>",
           title);
    buffer_add(out, style);
    markup(out, "</style>\n</head>\n<body>\n");
}

void markup_end(Buffer *out, Slice script)
{
    if (script.data) {
        markup(out, "<script>");
        buffer_add(out, script);
        markup(out, "</script>\n");
    }
    markup(out, "</body>\n</html>\n");
}
