/* Neither a module's URL nor a catalog's is ever fetched. The test listens where they point. */
#include "tests/support/check.h"

#include <arpa/inet.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

static int listen_locally(unsigned *port)
{
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    const int listener = socket(AF_INET, SOCK_STREAM, 0);
    REQUIRE(listener >= 0);
    REQUIRE(bind(listener, (struct sockaddr *)&address, size) == 0 && listen(listener, 8) == 0);
    REQUIRE(getsockname(listener, (struct sockaddr *)&address, &size) == 0);
    *port = ntohs(address.sin_port);
    return listener;
}

static void count_warning(void *context, const tl_error *warning)
{
    CHECK_CONTAINS(warning->message, "is no local file");
    ++*(unsigned *)context;
}

static void fetches_no_module_and_no_catalog(void)
{
    unsigned port = 0;
    const int listener = listen_locally(&port);
    char catalog[] = "/tmp/treelab-catalog-XXXXXX";
    const int file = mkstemp(catalog);
    REQUIRE(file >= 0);
    dprintf(file,
            "<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>"
            "<public publicId='local' uri='%s'/>"
            "<public publicId='remote' uri='http://127.0.0.1:%u/remote.mod'/>"
            "<nextCatalog catalog='http://127.0.0.1:%u/next.xml'/></catalog>",
            project_path("datasets/dtd-cases/choice-reordered/old.dtd"), port, port);
    close(file);
    REQUIRE(setenv("XML_CATALOG_FILES", catalog, 1) == 0 && setenv("no_proxy", "*", 1) == 0);

    tl_sink dtd = {0};
    tl_sink_printf(&dtd,
                   "<!ENTITY %% a SYSTEM 'http://127.0.0.1:%u/a.mod'> %%a;"
                   "<!ENTITY %% b PUBLIC 'remote' 'b.mod'> %%b;"
                   "<!ENTITY %% c PUBLIC 'local' 'c.mod'> %%c;",
                   port);
    unsigned warnings = 0;
    const tl_read_options options = {.warn = count_warning, .warn_context = &warnings};
    tl_tree *tree = NULL;
    tl_error error;
    const tl_status status = tl_tree_parse(dtd.data, dtd.length, "-", &options, &tree, &error);
    unlink(catalog);
    REQUIRE_OK(status, error);
    CHECK_EQUAL(warnings, 2);
    CHECK_TEXT(tree->count > 1 ? tl_tree_name(tree, 1) : "", "r");
    CHECK_EQUAL(poll(&(struct pollfd){.fd = listener, .events = POLLIN}, 1, 0), 0);
    tl_tree_free(tree);
    tl_sink_free(&dtd);
    close(listener);
}

TEST_MAIN(TEST(fetches_no_module_and_no_catalog))
