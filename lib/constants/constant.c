#include "constants/constant.h"

#include "base/text.h"

const char *const constant_names[CONSTANTS] = {"wall",  "open",    "wall+open",    "xi0",
                                               "g_tau", "special", "wall+special", "Js"};

struct bulk_name bulk_name_of(const struct system *system)
{
    struct bulk_name name = {""};
    text_append(name.text, sizeof name.text, "%s", system->model->name);
    for (enum setting k = 0; k < SETTING_COUNT; k++)
        if (setting_rows[k].reach == REACH_BULK && setting_in_use(system, k))
            text_append(name.text, sizeof name.text, ":%s=%s", setting_rows[k].name,
                        setting_format(k, system->setting[k]).text);
    return name;
}
