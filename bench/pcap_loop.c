/* The floor for any tool that uses libpcap: read every packet and do nothing with it. */
#include <pcap/pcap.h>
#include <stdio.h>

int main(int argc, char **argv)
{
    char error[PCAP_ERRBUF_SIZE] = "usage: pcap_loop FILE";
    pcap_t *capture = argc == 2 ? pcap_open_offline(argv[1], error) : NULL;
    if (!capture) {
        fprintf(stderr, "%s\n", error);
        return 2;
    }
    struct pcap_pkthdr *header = NULL;
    const u_char *bytes = NULL;
    unsigned long packets = 0;
    int status = 0;
    while ((status = pcap_next_ex(capture, &header, &bytes)) == 1)
        packets++;
    printf("%lu\n", packets);
    pcap_close(capture);
    return status == PCAP_ERROR_BREAK ? 0 : 2;
}
